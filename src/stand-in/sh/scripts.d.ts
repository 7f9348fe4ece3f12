/** The bundler puts a script's text in place of its import. */
declare module "*.sh" {
  const text: string;
  export default text;
}
