// Tells the server of each build in a mirror, and runs a watcher if the user wants one. The server's own
// would run in the mirror, and never see a save.
import { fork } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver/node";
import { watcherOf } from "../mirror/lock.ts";
import { readRecord, recordFile } from "../mirror/record.ts";
import { FORCING } from "../mirror/site.ts";
import {
  filesOfBuild,
  lastBuildTime,
  signalNativeBuild,
} from "../rescript/project/build-folder.ts";
import { unlessFailing } from "../system/failure.ts";
import { bundled } from "../system/package.ts";
import { builtText, type Mirrored } from "./files.ts";
import type { Problems } from "./problems.ts";
import type { Session } from "./session.ts";

/** Editors need not report changes outside the project, and a folder in the mirror may come and go. */
const POLLING = { interval: 100, persistent: false };

const START = { title: "Start Build" };

export class Builds {
  private readonly followed = new Set<string>();
  private readonly offered = new Set<string>();
  private readonly watching = new Set<string>();

  /** `restart` starts a server that has ended again. A build may have mended what it ended on. */
  constructor(
    private readonly session: Session,
    private readonly problems: Problems,
    private readonly restart: () => Promise<unknown>,
  ) {}

  /** Called for each file that is opened. */
  follow(site: Mirrored, mayOffer: boolean): void {
    const { project, root, paths, home } = site;
    if (this.followed.has(project)) return;
    this.followed.add(project);
    const { log } = filesOfBuild(paths.inMirror(project));
    fs.watchFile(log, POLLING, () => this.report(site));
    fs.watchFile(recordFile(root), POLLING, ({ mtimeMs }) => {
      if (mtimeMs > 0) void this.restart().then(() => this.report(site));
    });
    this.prepare(site);

    if (this.offered.has(root) || watcherOf(home)) return;
    this.offered.add(root);
    const message = [project, root].some((one) => lastBuildTime(paths.inMirror(one)))
      ? "Start a build for this project to get the freshest data?"
      : "This project has not been built. Types and errors come once you run `rescript-infix watch` or `build` in it.";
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
    else if (!message.endsWith("?")) this.session.tell(message);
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

  private prepare({ root, paths, hasOlderBuilder }: Mirrored): void {
    if (!hasOlderBuilder) unlessFailing(() => signalNativeBuild(paths.inMirror(root)));
  }

  /** Has the server read the build's results, and take its typed trees for the files that are saved. */
  report(site: Mirrored): void {
    const { session } = this;
    const mirror = site.paths.inMirror(site.project);
    const texts = [...session.files.open.values()].filter((open) => open.site === site);
    this.prepare(site);
    for (const open of texts) session.introduce(open);
    this.problems.refresh(unlessFailing(() => readRecord(site.root))?.warned ?? []);
    void session.opening.then(() => {
      const isSaved = (open: (typeof texts)[number]): boolean =>
        open.sent === builtText(open.file, site);
      const { log, rules, treeOf } = filesOfBuild(mirror);
      const trees = texts
        .filter(isSaved)
        .flatMap(
          ({ file }) => unlessFailing(() => treeOf(path.relative(site.project, file))) ?? [],
        );
      const changes = [rules, ...trees, log].map((file) => ({
        uri: pathToFileURL(file).href,
        type: lsp.FileChangeType.Changed,
      }));
      if (texts.some(session.isServed))
        session.server?.notify("workspace/didChangeWatchedFiles", { changes });
      // The build's messages are about the saved text, so any other is checked again.
      for (const open of texts) if (!isSaved(open)) session.send(open);
    });
  }
}
