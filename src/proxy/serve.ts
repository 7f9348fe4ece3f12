// Starts `lsp --proxy`. The editor's first message names its workspace, which decides what we become.
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver/node";
import { findProject } from "../rescript/project/config.ts";
import { projectsBelow } from "../rescript/project/workspace.ts";
import { exitCleanlyOnSignals } from "../system/leftovers.ts";
import { Files, pathOf } from "./files.ts";
import { findServer, startServer } from "./official.ts";
import { Proxy } from "./proxy.ts";

/** `given` is the server that the user named. */
export async function serveProxy(given: string | undefined): Promise<void> {
  exitCleanlyOnSignals();
  const input = new PassThrough({ highWaterMark: 2 ** 24 });
  process.stdin.pipe(input);
  // An editor that is killed says nothing. The pause lets a last message through.
  process.stdin.on("close", () => setTimeout(() => process.exit(1), 200));
  const initialization = await peek(process.stdin);

  const { workspaceFolders, rootUri } = initialization;
  const uris = workspaceFolders?.map(({ uri }) => uri) ?? [rootUri ?? pathToFileURL(".").href];
  const folders = uris.map(pathOf).filter(Boolean);
  const projects = folders.flatMap((one) => [findProject(one) ?? [], projectsBelow(one)].flat());
  const files = new Files(uris.filter(pathOf));
  for (const project of projects) files.siteOf(project);
  const command = findServer(given, [...folders, ...projects]);

  if (command && files.sites.size === 0) {
    const server = startServer(command, ["pipe", "inherit", "inherit"]);
    input.pipe(server.stdin!);
    server.on("error", ({ message }) => console.error(`rescript-infix: ${message}`));
    server.on("close", (status) => process.exit(status ?? 1));
    return;
  }
  const editor = lsp.createMessageConnection(input, process.stdout);
  new Proxy(editor, initialization, files, command, given).listen();
}

/** The parameters of the first message. Whatever else reads the stream still gets all of it. */
function peek(stream: NodeJS.ReadableStream): Promise<lsp.InitializeParams> {
  const copy = stream.pipe(new PassThrough());
  return new Promise((resolve) =>
    new lsp.StreamMessageReader(copy).listen((message) => {
      stream.unpipe(copy);
      stream.resume();
      resolve(Object((message as lsp.RequestMessage).params));
    }),
  );
}
