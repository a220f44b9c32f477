/** How a value crosses between boards, which may run different firmware. */
export interface Codec<T> {
    /** Gives something that JSON can hold. */
    encode(value: T): unknown
    /** Gives undefined, or throws, for anything that is not a `T`. It must not wait. */
    decode(json: unknown): T | undefined
}

/** Makes a codec for a value that JSON can hold as it is. `isValid` may assume the shape: a throw counts as false. */
export function checked<T>(isValid: (value: T) => boolean): Codec<T> {
    return { encode: value => value, decode: json => (isValid(json as T) ? (json as T) : undefined) }
}

export function decodeOrThrow<T>(codec: Codec<T> | undefined, json: unknown): T {
    if (!codec) return undefined
    const value = codec.decode(json)
    if (value === undefined) throw new TypeError("does not decode")
    return value
}
