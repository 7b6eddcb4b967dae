// What a Slurm job runs. Its tasks go to a thread, so that one which crashes does not take the others with it.
import { messageOf } from "../engine/errors.ts";
import { localExecutor } from "../engine/execute/local-executor.ts";
import { workerFile } from "../engine/install.ts";
import { runJob } from "../engine/slurm/job-files.ts";

try {
  await runJob(process.argv[2]!, Number(process.argv[3]), localExecutor(workerFile, 1));
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
