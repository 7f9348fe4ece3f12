import { main } from "../cli/main.ts";
import { runMain } from "../system/failure.ts";

void runMain(() => main(process.argv.slice(2)));
