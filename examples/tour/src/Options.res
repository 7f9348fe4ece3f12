// Chains of steps that may each give nothing.
let andThen = (first, second) => value => first(value)->Option.flatMap(second)

let getOrElse = (option, fallback) =>
  switch option {
  | Some(value) => value
  | None => fallback()
  }

@@infix((">>=", "Option.flatMap"))
@@infix((">|=", "Option.map"))
@@infix((">=>", "andThen", {tighterThan: ">>="}))
@@infix(("<|>", "Option.orElse", {sameAs: "&&"}))
@@infix(("<??>", "getOrElse", {sameAs: "||", lazyRight: true}))

let parse = text => Int.fromString(text)
let validPort = number => number > 0 && number < 65536 ? Some(number) : None

let defaultPort = () => {
  Console.log("(working out the default)")
  "80"
}

let port = (flag, setting) =>
  (flag >>= parse >=> validPort <|> setting >>= parse >=> validPort)
  >|= String.make
  <??> defaultPort()

Console.log(port(Some("8080"), None))
Console.log(port(Some("99999"), Some("3000")))
Console.log(port(Some("http"), None))
