// The exponential of a square matrix, which ml-matrix lacks. A fit takes tens of thousands, so it is in flat arrays.

const TAYLOR_TERMS = 5
/** Under this norm, the terms that are left out do not matter. */
const SMALL = 1 / 16

function multiply(into: Float64Array, a: Float64Array, b: Float64Array, size: number): void {
    into.fill(0)
    for (let row = 0; row < a.length; row += size) {
        for (let inner = 0; inner < size; inner++) {
            const factor = a[row + inner]
            if (factor === 0) continue
            for (let column = 0; column < size; column++) into[row + column] += factor * b[inner * size + column]
        }
    }
}

/** By scaling and squaring. The matrix is given row by row. */
export function exponential(matrix: Float64Array, size: number): Float64Array {
    let squares = 0
    for (let at = 0; at < matrix.length; at++) squares += matrix[at] ** 2
    if (!Number.isFinite(squares)) return matrix.slice().fill(NaN)
    const squarings = Math.max(0, Math.ceil(Math.log2(Math.sqrt(squares) / SMALL)))
    const [result, product] = [new Float64Array(matrix.length), new Float64Array(matrix.length)]
    for (let term = TAYLOR_TERMS + 1; term > 0; term--) {
        multiply(product, matrix, result, size)
        const divisor = term * 2 ** squarings
        for (let at = 0; at < result.length; at++) result[at] = product[at] / divisor
        for (let at = 0; at < result.length; at += size + 1) result[at]++
    }
    for (let done = 0; done < squarings; done++) {
        multiply(product, result, result, size)
        result.set(product)
    }
    return result
}
