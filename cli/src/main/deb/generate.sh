#!/bin/sh
# generate.sh JAVA JAR FOLDER VERSION MAINTAINER: writes the package's derived files into FOLDER.
set -eu

java=$1 jar=$2 folder=$3 version=$4 maintainer=$5
here=$(dirname "$0")
mkdir -p "$folder"

"$java" -XX:TieredStopAtLevel=1 -cp "$jar" batsnet.internal.cli.Reference "$folder"

sed -e "s/@VERSION@/$version/" -e "/@COMMANDS@/r $folder/commands.roff" -e '/@COMMANDS@/d' \
  "$here/batsnet.1" >"$folder/batsnet.1"

cat >"$folder/changelog" <<END
batsnet ($version) unstable; urgency=medium

  * Version $version. The Git history lists the changes.

 -- $maintainer  $(LC_ALL=C date -u '+%a, %d %b %Y %T +0000')
END

cp "$here/batsnet-radio.8" "$folder"
gzip -9nf "$folder/batsnet.1" "$folder/batsnet-radio.8" "$folder/changelog"
