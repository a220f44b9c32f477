// Work that takes seconds says what it is, to a command that shows its progress.

export interface ActivityDisplay {
    begin(activity: string): void
    end(): void
}

let display: ActivityDisplay | undefined

export function showActivitiesOn(given: ActivityDisplay): void {
    display = given
}

export function during<Result>(activity: string, work: () => Result): Result {
    display?.begin(activity)
    try {
        return work()
    } finally {
        display?.end()
    }
}
