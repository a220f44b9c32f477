// What a piece of a generated program may use, and the dice that choose among it.
import { seededRandom } from "../../../../support/random"

export class Dice {
    private readonly random: () => number
    private nameCount = 0

    constructor(seed: number) {
        this.random = seededRandom(seed)
    }

    below(limit: number): number {
        return Math.floor(this.random() * limit)
    }

    chance(share: number): boolean {
        return this.random() < share
    }

    pick<Item>(items: readonly Item[]): Item {
        return items[this.below(items.length)]
    }

    times<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
        return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index))
    }

    /** Tries the makers in a random order, until one has something to give. */
    oneOf(makers: (() => string | false | undefined)[]): string {
        for (;;) {
            const text = this.pick(makers)()
            if (text) return text
        }
    }

    name(stem: string): string {
        return `${stem}${this.nameCount++}`
    }
}

export interface Callable {
    name: string
    parameterCount: number
    isAsync: boolean
    /** About how many statements a call runs. */
    cost: number
}

export interface Scope {
    dice: Dice
    /** As part of weensy, which gets more passes and none of the mends for a user's code. */
    isLibrary: boolean
    readable: string[]
    writable: string[]
    /** Those of `readable` that a closure may use; the platform refuses one over a loop's variable, or over `this`. */
    capturable: string[]
    functions: Callable[]
    /** What every class has. */
    methods: Callable[]
    classes: string[]
    /** Expressions for objects of those classes. */
    objects: string[]
    /** Of the function that is being written. */
    spent: { cost: number }
    /** How often this place runs for each call of its function. */
    repeats: number
    mayAwait: boolean
    mayReturn: boolean
    isInLoop: boolean
}

/** Keeps a program far from the VM's limit on opcodes without a pause. */
const MOST_COST = 250

export function affordable(scope: Scope, callables: Callable[]): Callable | undefined {
    const { dice, spent, repeats, mayAwait } = scope
    const callable = dice.pick(
        callables.filter(({ cost, isAsync }) => spent.cost + repeats * cost < MOST_COST && (mayAwait || !isAsync)),
    )
    if (callable) spent.cost += repeats * callable.cost
    return callable
}

/** For a block, whose declarations end with it. */
export function inner(scope: Scope, changes: Partial<Scope> = {}): Scope {
    const { readable, writable, capturable, functions, objects } = scope
    return {
        ...scope,
        readable: [...readable],
        writable: [...writable],
        capturable: [...capturable],
        functions: [...functions],
        objects: [...objects],
        ...changes,
    }
}

/** For the body of a function that is declared here. */
export function functionScope(scope: Scope, isAsync: boolean): Scope {
    const isSeen = (name: string): boolean => scope.capturable.includes(name)
    return inner(scope, {
        readable: scope.readable.filter(isSeen),
        writable: scope.writable.filter(isSeen),
        functions: scope.functions.filter(({ name }) => isSeen(name)),
        objects: scope.objects.filter(isSeen),
        spent: { cost: 1 },
        repeats: 1,
        mayAwait: isAsync,
        mayReturn: true,
        isInLoop: false,
    })
}

export function declare(scope: Scope, name: string, ...lists: string[][]): void {
    for (const list of lists) list.push(name)
    if (!scope.isInLoop) scope.capturable.push(name)
}
