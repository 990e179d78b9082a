// This package has no types. The file that imports it declares what it uses.
declare module "gifenc/dist/gifenc.js";
