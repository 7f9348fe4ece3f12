// `rescript-infix rewrite FILE`, which tools run once per file, without the other commands' weight.
import { rewriteCommand } from "../cli/rewrite.ts";
import { runMain } from "../system/failure.ts";

void runMain(() => rewriteCommand([process.argv[3]], {}));
