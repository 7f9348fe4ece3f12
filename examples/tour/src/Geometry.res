// Mathematics as it is written: a constant, a prefix, a postfix, and constructors in patterns.
type point = {x: float, y: float}
type rec path = End | Through(point, path)

let square = x => x *. x

@@infix(("π", "Math.Constants.pi", {form: "constant"}))
@@infix(("√", "Math.sqrt", {form: "prefix"}))
@@infix(("²", "square", {form: "postfix"}))
@@infix(("→", "Through", {associativity: "right"}))
@@infix(("∎", "End", {form: "constant"}))

let area = r => π *. r²
let distance = (p, q) => √((p.x -. q.x)² +. (p.y -. q.y)²)

let rec length = path =>
  switch path {
  | ∎ | _ → ∎ => 0.
  | p → q → rest => distance(p, q) +. length(q → rest)
  }

Console.log(area(2.)->Float.toFixed(~digits=2))
Console.log(length({x: 0., y: 0.} → {x: 3., y: 4.} → {x: 3., y: 6.} → ∎))
Console.log([4., 9.]->Array.map(√_)->Array.joinUnsafe(" "))
