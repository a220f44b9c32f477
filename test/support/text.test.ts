import iconv from "iconv-lite"
import { expect, test } from "vitest"
import { readTextFile } from "../../support/text"
import { scratchLog } from "../tools/logs/support"

const { folder, save } = scratchLog()
const read = (bytes, options = {}) => readTextFile(save(bytes), options)

test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"])(
    "%s is read with and without its mark",
    encoding => {
        for (const text of ["name: Gewächshaus 温室 🌱\n", "a: 1\n"]) {
            for (const addBOM of [true, false]) expect(read(iconv.encode(text, encoding, { addBOM }))).toBe(text)
        }
    },
)

test.each([
    ["windows-1252", "name: Gewächshaus, Größe, “café” – 5 €"],
    ["windows-1252", "Temp (°F),µg/m³"],
    ["windows-1252", "Temp (°F),Größe in µg/m³"],
    ["macintosh", "Température (°F)"],
    ["cp850", "Temp (°F)"],
    ["windows-1251", "Дата и время;Температура воздуха (°C);Влажность воздуха"],
    ["shift_jis", "日時,温度(℃),湿度(%),土壌の水分"],
    ["gb18030", "时间,温度(℃),相对湿度(%),土壤水分"],
])("%s is recognised in %s", (encoding, text) => {
    expect(read(iconv.encode(text, encoding))).toBe(text)
})

test("a code page is settled by an expected word, or by name", () => {
    const bytes = iconv.encode("Čas;Vlhkost půdy", "windows-1250")
    expect(read(bytes, { expectedWords: ["vlhkost půdy"] })).toBe("Čas;Vlhkost půdy")
    expect(read(bytes, { encoding: "cp1250" })).toBe("Čas;Vlhkost půdy")
    expect(() => read(bytes, { encoding: "klingon" })).toThrow('no encoding "klingon"')
})

test("a stray legacy byte does not spoil UTF-8", () => {
    expect(read(Buffer.concat([Buffer.from("°F ü "), Buffer.of(0xe9)]))).toBe("°F ü é")
})

test("every line end becomes one newline, and padding goes", () => {
    expect(read(Buffer.from("a\r\nb\rc\r\r\nd\n\x1a\0\0"))).toBe("a\nb\nc\nd\n")
    expect(read(Buffer.from("a\r\rb\r"))).toBe("a\n\nb\n")
})

test("what is not text is refused, with what to do", () => {
    expect(() => readTextFile(`${folder}/absent`)).toThrow("absent: no such file")
    expect(() => readTextFile(folder)).toThrow("is a folder")
    expect(() => read(Buffer.from("PK\x03\x04..."))).toThrow("save it as CSV")
    expect(() => read(Buffer.from(Array.from({ length: 999 }, (_, index) => (index * 37) % 256)))).toThrow("binary")
})

test("a file past the limit is refused", () => {
    expect(read(Buffer.from("1234"), { maxBytes: 4 })).toBe("1234")
    expect(() => read(Buffer.from("12345"), { maxBytes: 4 })).toThrow("limit of 4 bytes")
})
