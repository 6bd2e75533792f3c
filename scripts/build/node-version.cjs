// Stops with a plain message on a Node that is too old. It comes before all else, in syntax that any Node can read.
/* global console, process */

var NEEDED = [20, 20];
var found = process.versions.node.split('.').map(Number);
// Node 21 and the first releases of 22 are older than 20.20, and lack this function.
var isRecent = typeof process.getBuiltinModule === 'function';

if (found[0] < NEEDED[0] || (found[0] === NEEDED[0] && found[1] < NEEDED[1]) || !isRecent) {
  var wanted = found[0] > NEEDED[0] ? '22.3' : NEEDED.join('.');
  console.error('pagelab: this is Node ' + process.versions.node + ', and pagelab needs Node ' + wanted + ' or later.');
  console.error('You can get it from https://nodejs.org.');
  process.exit(2);
}
