// The files with which Gradescope and Autolab start the grader. They run on those services' Linux machines.

const FIND_NODE = `here=$(cd "$(dirname "$0")" && pwd)
PATH="$here/bin:$here/runtime/node_modules/.bin:$PATH"
chmod +x "$here"/bin/* 2>/dev/null || true`;

/** Fetches nothing if the machine has a recent Node. */
export const SETUP_SCRIPT = `#!/usr/bin/env bash
set -eu
${FIND_NODE}

need_npm() {
  command -v npm >/dev/null && return
  if [ "$(id -u)" != 0 ]; then
    echo "This machine needs Node 20.20 or later, with npm, in its image." >&2
    exit 1
  fi
  apt-get update && apt-get install -y npm
}

if ! node -e 'const [a, b] = process.versions.node.split("."); process.exit(a > 20 || (a == 20 && b >= 20) ? 0 : 1)'; then
  need_npm
  npm install --prefix "$here/runtime" node@22
  hash -r
fi
`;

/** `bundledName` is that of a bundled lab. An instructor's own lab is in the folder `lab`. */
export const gradeScript = (
  bundledName: string | undefined,
  seed: number,
  showPrivate: boolean,
): string => `#!/usr/bin/env bash
set -eu
${FIND_NODE}
exec node "$here/pagelab/dist/pagelab.cjs" grade --seed ${seed}${showPrivate ? ' --show-private' : ''} "${bundledName ?? '$here/lab'}" "$@"
`;

/** Gradescope copies this to /autograder, beside source/, submission/ and results/. */
export const RUN_AUTOGRADER = `#!/usr/bin/env bash
set -eu
cd "$(dirname "$0")"
mkdir -p results
# The sandbox runs as nobody, who then cannot read the tests, the solution or the seed.
chmod go-rwx source
exec bash source/grade.sh submission --gradescope results/results.json
`;

export const AUTOLAB_HANDIN = 'handin.patch';

/** Autolab reads the last line of the output, so make must add none of its own. */
export const AUTOLAB_MAKEFILE = `MAKEFLAGS += --no-print-directory

all:
\t@tar xf autograde.tar
\t@bash autograder/setup.sh
\t@bash autograder/grade.sh ${AUTOLAB_HANDIN} --autolab
`;
