// The mirror's links to the user's files. Some file systems have none: FAT, some network drives, and Wine's.
import fs from "node:fs";
import path from "node:path";
import { errorCode, Failure } from "../system/failure.ts";
import { TEMPORARY_PREFIX } from "../system/leftovers.ts";
import { remembered } from "../text/collections.ts";

/** How systems say that they have no links. Any other fault is for the work itself to meet and report. */
const UNSUPPORTED = ["ENOTSUP", "ENOSYS", "EPERM", "EISDIR", "EINVAL"];

/** Whether a link to a folder can be made in this one. */
export const canLinkIn: (folder: string) => boolean = remembered((folder: string) => {
  const link = path.join(folder, `${TEMPORARY_PREFIX}link`);
  try {
    fs.symlinkSync(folder, link, "junction");
    fs.unlinkSync(link);
    return true;
  } catch (error) {
    return !UNSUPPORTED.includes(errorCode(error) ?? "");
  }
});

/** Windows lets every user link to a folder, by a junction, but only some link to a file. */
export function linkTo(target: string, link: string, isToFolder: boolean): boolean {
  try {
    fs.symlinkSync(target, link, isToFolder ? "junction" : "file");
    return true;
  } catch (error) {
    if (isToFolder || errorCode(error) !== "EPERM") throw error;
    return false;
  }
}

export const linksNeeded = (home: string, purpose: string): Failure =>
  new Failure(
    `The mirror needs links ${purpose}, and none can be made in ${path.dirname(home)}. ` +
      "Set XDG_CACHE_HOME to a folder on a file system that has them, and delete that one.",
  );
