#!/usr/bin/env node
// By name, which resolves to the build in the package and to the source in a checkout.
import "@pixmap/ppm/cli";
