// Five steps that may each fail. The first error is the result.
@@infix((">>=", "Result.flatMap"))

type order = {customer: string, item: string, count: int, total: int}

let prices = dict{"tea": 3, "rye": 5}

let orError = (option, reason) => option->Option.mapOr(Error(reason), value => Ok(value))
let field = (form, name) => form->Dict.get(name)->orError(`${name} is missing`)
let parseCount = text => Int.fromString(text)->orError(`${text} is no number`)
let priceOf = item => prices->Dict.get(item)->orError(`we have no ${item}`)

let order = form =>
  field(form, "customer") >>= customer =>
  field(form, "item") >>= item =>
  field(form, "count") >>= text =>
  parseCount(text) >>= count =>
  priceOf(item) >>= price =>
  Ok({customer, item, count, total: count * price})

let show = form =>
  switch order(form) {
  | Ok({customer, total}) => Console.log(`${customer} pays ${Int.toString(total)}`)
  | Error(reason) => Console.log(reason)
  }

show(dict{"customer": "Table 4", "item": "tea", "count": "2"})
show(dict{"customer": "Table 5", "item": "ale", "count": "1"})
show(dict{"customer": "Table 6", "item": "rye"})
