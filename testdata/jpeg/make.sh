#!/usr/bin/env bash
# Writes the JPEG files of this folder, and beside each the picture that djpeg reads from it.
# It needs Netpbm, ImageMagick, ffmpeg, and libjpeg-turbo 3 or later.
set -euo pipefail
cd "$(dirname "$0")"

picture() { pamcut 70 50 43 37 ../spheres.ppm; }

picture | cjpeg -progressive > progressive.jpg
picture | cjpeg -restart 2B -optimize > restarts.jpg
picture | cjpeg -scans <(echo '0; 1; 2;') > one-scan-for-each-channel.jpg
picture | pnmpad -white -bottom 80 | cjpeg -arithmetic > arithmetic-with-a-white-end.jpg
picture | pamdepth 4095 | cjpeg -precision 12 > twelve-bits.jpg
picture | convert - -colorspace CMYK cmyk.jpg
for file in *.jpg; do djpeg -pnm "$file" | pamdepth 255 > "${file%.jpg}.ppm"; done

picture | pamcut 0 0 8 8 | cjpeg -lossless 1 > lossless.ljpg
picture | pamcut 0 0 8 8 | ffmpeg -v error -y -i - -c:v jpegls -f image2 jpeg-ls.jls
