import { password, world } from "./world";

/** A blueprint with one password. Its `up` checks that a preview is then empty, and gives the secret. */
export function passwordStack(args: object) {
  const w = world();
  const program = (more = {}, blueprint = {}) => ({ bp: w.blueprint(blueprint), pw: password({ ...args, ...more }) });
  const up = async (more = {}) => {
    await w.stack.up(program(more));
    expect((await w.stack.preview(program(more))).steps).toEqual({});
    return w.stack.out("pw").secretText;
  };
  return { w, program, up, work: (...secrets: string[]) => secrets.map((text) => w.signsIn(text)) };
}
