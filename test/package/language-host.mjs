// Stands in for `pulumi-language-nodejs`, which a Pulumi CLI that was built with Go lacks.
// It only starts the SDK's own program runner, so the engine, the SDK and ts-node are the real ones.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";

const require = createRequire(`${process.cwd()}/`);
const grpc = createRequire(require.resolve("@pulumi/pulumi"))("@grpc/grpc-js");
const { LanguageRuntimeService } = require("@pulumi/pulumi/proto/language_grpc_pb");
const { GetRequiredPluginsResponse, RunResponse } = require("@pulumi/pulumi/proto/language_pb");
const { PluginInfo } = require("@pulumi/pulumi/proto/plugin_pb");

const engine = process.argv.at(-1);

function run({ request }, respond) {
  const flags = {
    engine,
    monitor: request.getMonitorAddress(),
    organization: request.getOrganization(),
    project: request.getProject(),
    stack: request.getStack(),
    pwd: request.getPwd(),
    "dry-run": request.getDryrun(),
  };
  const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
  const env = {
    ...process.env,
    PULUMI_NODEJS_TYPESCRIPT: "true",
    PULUMI_CONFIG: JSON.stringify(Object.fromEntries(request.getConfigMap().toArray())),
  };
  const runner = require.resolve("@pulumi/pulumi/cmd/run");
  spawn(process.execPath, [runner, ...args, request.getInfo().getEntryPoint()], { env, stdio: "inherit" }).on(
    "exit",
    (code) => respond(null, new RunResponse().setError(code === 0 ? "" : `The program exited with ${code}.`)),
  );
}

const server = new grpc.Server();
server.addService(LanguageRuntimeService, {
  run,
  getPluginInfo: (_, respond) => respond(null, new PluginInfo()),
  getRequiredPlugins: (_, respond) => respond(null, new GetRequiredPluginsResponse()),
});
// The engine reads the port from the first line.
server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), (error, port) => {
  if (error) throw error;
  console.log(`${port}`);
});
