/** Where requests go, what they carry, and which may run side by side. */
import { useVirtualClock } from "../../support/clock";
import { wholeFamily } from "../../support/sample-programs";
import { intercepted, MARKER, password, world, writes } from "../../support/world";

useVirtualClock();

test("writes use cast routes and the OData header, bind sponsors at once, and name no type", async () => {
  const w = world();
  const handle = jest.spyOn(w.tenant, "handle");
  const sent = writes(await w.stack.up(wholeFamily(w)));
  expect(sent[0].body).toEqual({
    displayName: "Agents",
    "sponsors@odata.bind": [`https://localhost/v1.0/users/${w.sponsor.id}`],
    tags: [expect.stringMatching(MARKER)],
  });
  expect(
    sent.filter(
      ({ path }) => path.includes("/applications") && !path.includes("microsoft.graph.agentIdentityBlueprint"),
    ),
  ).toEqual([]);
  expect(sent.filter(({ body }) => "@odata.type" in (body as object))).toEqual([]);
  const versions = handle.mock.calls
    .filter(([{ url }]) => url.includes("/v1.0/"))
    .map(([{ headers }]) => headers["OData-Version"]);
  expect(new Set(versions)).toEqual(new Set(["4.0"]));
});

test("writes to one blueprint never overlap, whatever their kind, and those to two do", async () => {
  const w = world({ latencyMs: 50 });
  const handle = w.tenant.handle.bind(w.tenant);
  const open: string[] = [];
  const overlaps = new Set<string>();
  jest.spyOn(w.tenant, "handle").mockImplementation((request) => {
    const id = request.method === "GET" ? undefined : /applications\/([0-9a-f-]{36})/.exec(request.url)?.[1];
    if (!id) return handle(request);
    for (const other of open) overlaps.add(other === id ? "same" : "different");
    open.push(id);
    return handle(request).finally(() => open.splice(open.indexOf(id), 1));
  });
  const blueprintId = w.foreignBlueprint().id;
  await w.stack.up({
    ...wholeFamily(w),
    ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`other${n}`, password({ blueprintId })])),
  });
  await w.stack.destroy();
  expect([...overlaps]).toEqual(["different"]);
});

test("a next page on another host gets no request", async () => {
  const plain = world({ pageSize: 1 });
  const urls: string[] = [];
  const w = intercepted(plain, (request) => {
    urls.push(request.url);
    return plain.tenant.handle(request).then((answer) => ({
      ...answer,
      body: answer.body.replace(/(nextLink":"https:\/\/localhost)/g, "$1.evil.example"),
    }));
  });
  const program = { bp: w.blueprint({ sponsors: [{ user: w.sponsor.id }, { user: plain.sponsor.id }] }) };
  await w.stack.up(program);
  expect((await w.stack.tryPreview(program)).error).toContain("so it gets no token");
  expect(urls.filter((url) => url.includes("evil"))).toEqual([]);
});

test("a redirect is an error, and is not followed", async () => {
  const w = world();
  w.failNext({
    method: "GET",
    fault: {
      status: 307,
      code: "Moved",
      message: "Go elsewhere.",
      headers: { location: "https://localhost/elsewhere" },
    },
  });
  expect(await w.stack.tryUp({ bp: w.blueprint() })).toMatchObject({
    error: expect.stringContaining("Moved"),
    requests: [expect.anything()],
  });
});
