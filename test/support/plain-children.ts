// tap loads its own hooks into every process that a test starts. They slow each start, and turn signals that Node
// ignores, such as that of a full disk, into an exit. The programs are to be tested as users run them.
import processOnSpawn from 'process-on-spawn';

processOnSpawn.removeAllListeners();
delete process.env.NODE_OPTIONS;
