// As much of Home Assistant's templates as weensy's discovery uses. Anything else throws.

/** As Python prints a float. */
const floatText = (value: number) => (Number.isInteger(value) ? value.toFixed(1) : String(value))

/** Renders `{{ A if TEST else B }}`. */
export function render(template: string, value: string): string {
    const [, then, test, otherwise] = /^{{ (.+) if (.+) else (.+) }}$/.exec(template)!
    const expression = `(${test}) ? (${then}) : (${otherwise})`
        .replaceAll("value | float", "Number(value)")
        .replaceAll("value | length", "value.length")
        .replace(/(\([^()]*\(value\)[^()]*\)) \| round\((\d+)\)/, "Number($1.toFixed($2))")
    if (expression.includes("|")) throw new Error(`an unknown filter in ${template}`)
    const result: unknown = new Function("value", `return ${expression}`)(value)
    return typeof result === "number" ? floatText(result) : String(result)
}

/** A number entity converts its state, rounds it to the decimals that it came with, and shows 15 digits at most. */
export function numberInFahrenheit(celsius: string): number {
    const decimals = celsius.split(".")[1]?.length ?? 0
    return Number(Number((Number(celsius) * 1.8 + 32).toFixed(decimals)).toPrecision(15))
}
