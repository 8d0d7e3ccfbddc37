import { type Bag, mapValues } from "../../provider/values";

test("a member named __proto__ stays a member", () => {
  const text = '{"a":1,"__proto__":{"isAdmin":true},"b":2}';
  const copy = mapValues(JSON.parse(text) as Bag, (value) => value);
  expect([JSON.stringify(copy), copy.isAdmin]).toEqual([text, undefined]);
});
