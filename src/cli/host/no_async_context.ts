/**
 * Stops Effect from tracking async context, which the command has no use for. It must load before Effect does.
 *
 * Effect 4.2 makes an `AsyncResource` each time a fiber waits, and in Deno 2.9 each keeps the one before it alive. That
 * is about 430 bytes for every read of a pipe, without end. Effect does without them where the module is not to be had.
 */

const getBuiltinModule = process.getBuiltinModule.bind(process);

Object.assign(process, {
  getBuiltinModule: (name: string): unknown => name === "node:async_hooks" ? undefined : getBuiltinModule(name),
});
