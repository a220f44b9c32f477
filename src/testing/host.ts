// Calls from the program to the desktop that runs it, which answers at once. sim/trial/host-call.ts is the other side.

const ANSWER_BYTES = 64

/** `fillRandom` is the one native that hands the host a buffer and waits, as a real transfer does. */
export function callHost(buffer: Buffer): void {
    ;(buffer as unknown as { fillRandom(): void }).fillRandom()
}

export function ask<Answer>(request: unknown[], answerBytes?: number): Answer {
    const text = Buffer.from(`~ask${JSON.stringify(request)}`)
    const buffer = Buffer.alloc(text.length + (answerBytes ?? ANSWER_BYTES))
    buffer.set(text)
    callHost(buffer)
    return (JSON.parse(buffer.slice(0, buffer.indexOf(0)).toString()) as Answer[])[0]
}
