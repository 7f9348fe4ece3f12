@module("node:path") @scope("posix") external join: (string, string) => string = "join"

let withExtension = (name, extension) => `${name}.${extension}`

@@infix(("</>", "join"))
@@infix(("<.>", "withExtension", {tighterThan: "</>"}))

Console.log("/srv" </> "site/" </> "../logs" </> "access" <.> "log")
