module Height: {
  type t
  let centimetres: int => t
  let add: (t, t) => t
  let toString: t => string
} = {
  type t = int
  let centimetres = number => number
  let add = (a, b) => a + b
  let toString = height => `${Int.toString(height)} cm`
}

// Inside this module, and only here, `+` adds heights.
module Shelf = {
  @@infix!(("+", "Height.add"))

  let board = Height.centimetres(2)
  let total = board + Height.centimetres(30) + board
}

Console.log(Height.toString(Shelf.total))
Console.log(1 + 2)
