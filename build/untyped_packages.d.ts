// These packages have no types. Each file that imports one declares what it uses.
declare module "@cornerstonejs/codec-libjpeg-turbo-8bit/wasmjs";
declare module "gifenc/dist/gifenc.js";
