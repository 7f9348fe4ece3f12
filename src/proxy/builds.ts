// Tells the server of each build in a mirror, and runs a watcher if the user wants one. The server's own
// would run in the mirror, and never see a save.
import { fork } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver/node";
import { watcherOf } from "../mirror/lock.ts";
import { readRecord, recordFile } from "../mirror/record.ts";
import { FORCING } from "../mirror/site.ts";
import { checkedTree, filesOfBuild, signalNativeBuild } from "../rescript/project/build-folder.ts";
import { unlessFailing } from "../system/failure.ts";
import { discard } from "../system/leftovers.ts";
import { bundled } from "../system/package.ts";
import { builtText, isBuilt, type Mirrored } from "./files.ts";
import type { Problems } from "./problems.ts";
import type { Session } from "./session.ts";

/** Editors need not report changes outside the project, and a folder in the mirror may come and go. */
const POLLING = { interval: 100, persistent: false };

const UNBUILT =
  "This project has not been built. Types and errors come once you run `rescript-infix watch` or `build` in it.";
const START = { title: "Start Build" };

export class Builds {
  private readonly followed = new Set<string>();
  private readonly offered = new Set<string>();
  private readonly watching = new Set<string>();

  /** `restart` replaces the server if it has ended, or with `isForced` in any case. */
  constructor(
    private readonly session: Session,
    private readonly problems: Problems,
    private readonly restart: (isForced: boolean) => Promise<unknown>,
  ) {}

  /** Called for each file that is opened. */
  follow(site: Mirrored, mayOffer: boolean): void {
    const { project, root, paths, home } = site;
    if (this.followed.has(project)) return;
    this.followed.add(project);
    const isFirst = !this.offered.has(root);
    this.offered.add(root);
    const { log } = filesOfBuild(paths.inMirror(project));
    fs.watchFile(log, POLLING, () => this.report(site));
    fs.watchFile(recordFile(root), POLLING, ({ mtimeMs }, earlier) => {
      if (mtimeMs === 0 && earlier.mtimeMs > 0 && isFirst) this.session.tell(UNBUILT);
      // The build may have mended what the server ended on.
      if (mtimeMs > 0) void this.restart(false);
      this.report(site);
    });

    if (!isFirst || watcherOf(home)) return;
    const message = isBuilt(site)
      ? "Start a build for this project to get the freshest data?"
      : UNBUILT;
    if (mayOffer)
      this.session.editor
        .sendRequest<typeof START | null>("window/showMessageRequest", {
          type: lsp.MessageType.Info,
          message,
          actions: [START],
        })
        .then(
          (choice) => choice?.title === START.title && this.watch(site),
          () => {},
        );
    else if (message === UNBUILT) this.session.tell(message);
  }

  /** The watcher ends when this process does, which its channel tells it. */
  watch({ root, home }: Mirrored): void {
    if (this.watching.has(root) || watcherOf(home)) return;
    this.watching.add(root);
    const { editor, tell } = this.session;
    const env = { ...process.env, [FORCING]: "1" };
    const child = fork(bundled("cli.cjs"), ["watch"], {
      cwd: root,
      env,
      execArgv: [],
      silent: true,
    });
    let last = "";
    for (const stream of [child.stdout!, child.stderr!])
      stream.setEncoding("utf8").on("data", (message: string) => {
        last = message;
        void editor.sendNotification("window/logMessage", { type: lsp.MessageType.Log, message });
      });
    child.on("error", ({ message }) => (last = message));
    child.on("close", () => {
      this.watching.delete(root);
      tell(
        `The build has stopped. Run \`rescript-infix watch\` to start it again. ${last}`.trim(),
        lsp.MessageType.Warning,
      );
    });
  }

  /** Has the server read the build's results, and take its typed trees for the files that are saved. */
  report(site: Mirrored): void {
    const { session } = this;
    const mirror = site.paths.inMirror(site.project);
    const texts = [...session.files.open.values()].filter((open) => open.site === site);
    // A server whose folders have gone may hang, or report errors of its own.
    if (!isBuilt(site)) return void (texts.some(session.isServed) && this.restart(true));
    if (!site.hasOlderBuilder)
      unlessFailing(() => signalNativeBuild(site.paths.inMirror(site.root)));
    for (const open of texts) session.introduce(open);
    const record = unlessFailing(() => readRecord(site.root));
    this.problems.refresh(record?.warned ?? []);
    void session.opening.then(() => {
      if (!texts.some(session.isServed)) return;
      const { rules, log } = filesOfBuild(mirror);
      const changes = [rules, log].map((file) => ({
        uri: pathToFileURL(file).href,
        type: lsp.FileChangeType.Changed,
      }));
      session.server?.notify("workspace/didChangeWatchedFiles", { changes });
      // The build's results are about the saved text, so any other is checked again.
      for (const open of texts) {
        const copy = record?.copies[open.file];
        if (!copy || open.sent !== builtText(open.file, site)) session.send(open);
        else if (!copy.isUnbuilt) {
          // The server's own check may have failed on another file's earlier state.
          unlessFailing(() => discard(checkedTree(mirror, open.file)));
          this.problems.forgetErrors(open.file);
        }
      }
    });
  }
}
