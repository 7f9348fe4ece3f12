open Parser

@@infix((">>=", "andThen"))
@@infix((">|=", "map"))
@@infix(("*>", "keepRight"))
@@infix(("<*", "keepLeft"))
@@infix(("<|>", "orElse", {sameAs: "||", lazyRight: true}))

type rec json =
  | Null
  | Bool(bool)
  | Number(float)
  | Text(string)
  | List(array<json>)
  | Object(array<(string, json)>)

let null = token("null") *> succeed(Null)
let bool = token("true|false") >|= word => Bool(word == "true")
let number =
  token("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?") >|= digits => Number(Float.parseFloat(digits))

// Escapes are kept as they are written.
let text = token(`"([^"\\\\]|\\\\.)*"`) >|= quoted => String.slice(quoted, ~start=1, ~end=-1)

let listOf = item => token("\\[") *> separatedBy(item, token(",")) <* token("]")
let fieldsOf = field => token("{") *> separatedBy(field, token(",")) <* token("}")

let rec value = () =>
  null
  <|> bool
  <|> number // values that hold no others
  <|> map(text, content => Text(content))
  <|> map(listOf(later), items => List(items))
  <|> map(fieldsOf(field()), fields => Object(fields))
and field = () =>
  text <* token(":") >>= name =>
  later >>= content =>
  succeed((name, content))
and later = (input, at) => value()(input, at)

let rec show = json =>
  switch json {
  | Null => "nothing"
  | Bool(truth) => truth ? "yes" : "no"
  | Number(amount) => Float.toString(amount)
  | Text(content) => content
  | List(items) => `(${items->Array.map(show)->Array.join(" ")})`
  | Object(fields) => fields->Array.map(((name, item)) => `${name}=${show(item)}`)->Array.join("; ")
  }

let read = input => run(value(), input)->Option.mapOr("not JSON", show)

Console.log(read(`{"name": "tea", "sizes": [1, 2.5e2, []], "hot": true, "milk": null}`))
Console.log(read("[1, 2"))
