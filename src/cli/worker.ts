import { performTask } from "../engine/execute/perform.ts";
import type { Task, TaskResult } from "../engine/execute/task.ts";
import { manifest } from "../engine/install.ts";
import * as library from "../index.ts";
import { divertConsole } from "./divert-console.ts";

divertConsole();

export default function work(task: Task): Promise<TaskResult> {
  return performTask(task, { library, version: manifest.version });
}
