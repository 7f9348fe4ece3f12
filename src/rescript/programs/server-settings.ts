// The official language server's settings, as far as they concern us.
import { unlessFailing } from "../../system/failure.ts";
import { findCompiler } from "../installation/toolchain.ts";

/**
 * The user's settings, for a server that runs on the mirrors of `projects`. It must not offer a build of
 * its own. It is told where the programs are, since 1.74.0 ends if no build has recorded that.
 */
export function serverSettings(
  users: Record<string, unknown>,
  projects: string[],
): Record<string, unknown> {
  const folders = new Set(projects.map((one) => unlessFailing(() => findCompiler(one).binFolder)));
  const platformPath = users.platformPath ?? (folders.size === 1 ? [...folders][0] : undefined);
  // Older servers drop their defaults once they are given any setting.
  const signatureHelp = { enabled: true, forConstructorPayloads: true };
  return { signatureHelp, ...users, askToStartBuild: false, platformPath };
}
