import { DynamicSupervisor } from "./dynamic-supervisor"
import { Task } from "./task"

/** The compiler lets an async function pass only where the type names a promise. */
type Work = () => Promise<void>

/**
 * A supervisor of tasks, which are started while it runs.
 * @devsWhenUsed
 */
export class TaskSupervisor extends DynamicSupervisor<Work, Task<unknown>> {
    constructor() {
        super(work => new Task<void>(work))
    }

    /** Starts a task that ends with this supervisor. Throws as `startChild` does. */
    async run<Result>(work: () => Result | Promise<Result>): Promise<Task<Result>> {
        return (await this.startChild(work as Work)) as Task<Result>
    }
}

/** Makes a supervisor of tasks. They are not restarted, unless `eachChild` says otherwise. */
export function taskSupervisor(): TaskSupervisor {
    return new TaskSupervisor().eachChild(child => child.restart("temporary"))
}
