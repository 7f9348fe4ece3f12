// The helper's answers are most of our code, and a build with nothing to do needs none. So they are a
// bundle of their own (entries/helper.ts), with their own copy of any module that both use.
import { loadBundle } from "../system/package.ts";
import type { Conversation } from "./conversation.ts";

export interface Answering {
  Conversation: typeof Conversation;
}

let loaded: Answering | undefined;

export const answering = (): Answering => (loaded ??= loadBundle<Answering>("helper.cjs"));
