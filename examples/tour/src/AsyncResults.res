// Asynchronous steps that stop at the first error.
let bind = async (pending, next) =>
  switch await pending {
  | Ok(value) => await next(value)
  | Error(reason) => Error(reason)
  }

let map = async (pending, change) => (await pending)->Result.map(change)

@@infix((">>=", "bind"))
@@infix((">|=", "map"))

let findOrder = async id => id == 7 ? Ok(["tea", "rye"]) : Error("no such order")
let price = async items => Ok(Array.length(items) * 3)
let receipt = total => `total: ${Int.toString(total)}`

let checkout = id => findOrder(id) >>= price >|= receipt

let show = result =>
  switch result {
  | Ok(text) => Console.log(text)
  | Error(reason) => Console.log("failed: " ++ reason)
  }

show(await checkout(7))
show(await checkout(8))
