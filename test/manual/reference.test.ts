import { expect, test } from "vitest"
import { reference, REFERENCE_PAGE } from "../../scripts/reference"
import { read } from "./manual"

const { text, undocumented } = reference()

test("every export has a doc comment", () => {
    expect(undocumented).toEqual([])
})

test("the reference is current; `npx tsx scripts/reference.ts` writes it", () => {
    expect(read(REFERENCE_PAGE)).toBe(text)
})
