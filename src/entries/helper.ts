// What the helper loads once there is a request to answer; see stand-in/transport/load-answers.ts.
export { Conversation } from "../stand-in/conversation.ts";
export { prepare } from "../stand-in/answer.ts";
