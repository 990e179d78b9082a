#!/usr/bin/env bash
# Has other programs write our test pictures. Needs Netpbm, ImageMagick and ffmpeg.
# A name such as netpbm-3x255.ppm says: 3 channels, maxval 255. tests/fixtures_test.ts has the same formula.
set -euo pipefail
cd "$(dirname "$0")"

plane() { # channel maxval
  echo "P2 13 7 $2"
  for y in {0..6}; do for x in {0..12}; do echo $(((x * 4099 + y * 9001 + $1 * 21011 + x * y / 3) % ($2 + 1))); done; done
}
gray() { plane 0 "$1" | pamtopnm; }
color() { rgb3toppm <(plane 0 "$1") <(plane 1 "$1") <(plane 2 "$1"); }
bitmap() { gray 1 | pamditherbw -threshold | pamtopnm; }

color 255 >netpbm-3x255.ppm
color 1000 >netpbm-3x1000.ppm
color 65535 | pnmtoplainpnm >netpbm-3x65535-plain.ppm
gray 4095 >netpbm-1x4095.pgm
gray 15 | pnmtoplainpnm >netpbm-1x15-plain.pgm
bitmap >netpbm-1x1.pbm
bitmap | pnmtoplainpnm >netpbm-1x1-plain.pbm
pamstack -tupletype RGB_ALPHA <(color 255) <(plane 3 255) >netpbm-4x255.pam
pamstack -tupletype RGB_ALPHA <(color 65535) <(plane 3 65535) >netpbm-4x65535.pam
pamstack -tupletype GRAYSCALE_ALPHA <(gray 255) <(plane 1 255) >netpbm-2x255.pam

color 255 | convert - -set comment "from ImageMagick" -compress none magick-3x255-plain.ppm
color 65535 | convert - magick-3x65535.ppm
bitmap | convert - -compress none magick-1x1-plain.pbm
convert netpbm-4x255.pam magick-4x255.pam
color 255 | ffmpeg -v error -y -i - ffmpeg-3x255.ppm
gray 65535 | ffmpeg -v error -y -i - ffmpeg-1x65535.pgm
ffmpeg -v error -y -i netpbm-2x255.pam ffmpeg-2x255.pam

for maxval in 3 15 255 65535; do gray $maxval | pnmtopng -force >netpbm-1x$maxval.png; done
bitmap | pnmtopng -interlace >netpbm-1x1-interlaced.png
color 255 | pnmtopng -force >netpbm-3x255.png
color 255 | pnmtopng >netpbm-3x255-palette.png
plane 3 255 >alpha.tmp && color 255 | pnmtopng -alpha alpha.tmp >netpbm-4x255-palette.png && rm alpha.tmp
color 65535 | pnmtopng -interlace >netpbm-3x65535-interlaced.png
pamtopng netpbm-2x255.pam >netpbm-2x255.png
pamtopng -interlace netpbm-4x65535.pam >netpbm-4x65535-interlaced.png
ffmpeg -v error -y -i netpbm-4x255.pam ffmpeg-4x255.png

# The colour of the first pixel is transparent.
gray 15 | pnmtopng -force -transparent =black >keyed-1x15.png
color 65535 | pnmtopng -force -transparent =rgb:0000/5213/a426 >keyed-3x65535.png
