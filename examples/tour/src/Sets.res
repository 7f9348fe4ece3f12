module Ints = Belt.Set.Int

let isIn = (element, set) => Ints.has(set, element)

@@infix(("∪", "Ints.union", {sameAs: "+"}))
@@infix(("∩", "Ints.intersect", {sameAs: "*"}))
@@infix(("∈", "isIn", {sameAs: "<", associativity: "none"}))

let evens = Ints.fromArray([2, 4, 6, 8])
let primes = Ints.fromArray([2, 3, 5, 7])
let small = Ints.fromArray([1, 2, 3])

Console.log((evens ∪ primes ∩ small)->Ints.toArray->Array.joinUnsafe(" "))
Console.log(5 ∈ (evens ∪ primes) ∩ small)
