// Parser combinators. A parser reads from an offset, and gives a value with the offset after it.
type t<'value> = (string, int) => option<('value, int)>

let succeed = (value): t<_> => (_, at) => Some((value, at))

let andThen = (parser: t<'a>, next: 'a => t<'b>): t<'b> =>
  (text, at) => parser(text, at)->Option.flatMap(((value, rest)) => next(value)(text, rest))

let orElse = (first: t<'a>, second: unit => t<'a>): t<'a> =>
  (text, at) =>
    switch first(text, at) {
    | None => second()(text, at)
    | found => found
    }

@@infix((">>=", "andThen"))
@@infix(("<|>", "orElse", {sameAs: "||", lazyRight: true}))

let map = (parser, change) => parser >>= value => succeed(change(value))
let keepRight = (first, second) => first >>= _ => second
let keepLeft = (first, second) => first >>= value => map(second, _ => value)

/** The text that `pattern` matches here, and any white space around it. */
let token = (pattern): t<string> => {
  let regex = RegExp.fromString(`\\s*(${pattern})\\s*`, ~flags="y")
  (text, at) => {
    regex->RegExp.setLastIndex(at)
    regex
    ->RegExp.exec(text)
    ->Option.map(found => (RegExp.Result.fullMatch(found)->String.trim, RegExp.lastIndex(regex)))
  }
}

let rec many = parser => some(parser) <|> succeed(list{})
and some = parser => parser >>= first => many(parser) >>= rest => succeed(list{first, ...rest})

let separatedBy = (parser, separator) => {
  let nonEmpty =
    parser >>= first =>
    many(keepRight(separator, parser)) >>= rest =>
    succeed(List.toArray(list{first, ...rest}))
  nonEmpty <|> succeed([])
}

let run = (parser: t<_>, text) =>
  switch parser(text, 0) {
  | Some((value, at)) if at == String.length(text) => Some(value)
  | _ => None
  }
