// Reads one DWARF value, given the form that it is stored in.
import { FORM } from '../dwarf.ts';
import { damaged, littleEndian, type ByteReader } from './byte-reader.ts';
import type { ElfFile } from './elf-file.ts';

export type FormValue = number | bigint | string | Uint8Array;

export const isReference = (form: number): boolean => form >= FORM.referenceAddress && form <= FORM.referenceUnsigned;

/** A reference comes back as an offset in .debug_info, given where its unit starts. */
export function readForm(elf: ElfFile, data: ByteReader, form: number, unitStart: number = 0): FormValue {
  switch (form) {
    case FORM.flagPresent:
      return 1;
    case FORM.data1:
    case FORM.flag:
      return data.u8();
    case FORM.data2:
      return data.u16();
    case FORM.data4:
    case FORM.address:
    case FORM.sectionOffset:
    case FORM.referenceAddress:
      return data.u32();
    case FORM.data8:
      return littleEndian(data.bytes(8));
    case FORM.data16:
      return data.bytes(16);
    case FORM.signedData:
      return data.sleb();
    case FORM.unsignedData:
      return data.uleb();
    case FORM.string:
      return data.string();
    case FORM.stringOffset:
      return elf.reader('.debug_str', data.u32()).string();
    case FORM.lineStringOffset:
      return elf.reader('.debug_line_str', data.u32()).string();
    case FORM.reference1:
      return unitStart + data.u8();
    case FORM.reference2:
      return unitStart + data.u16();
    case FORM.reference4:
      return unitStart + data.u32();
    case FORM.referenceUnsigned:
      return unitStart + data.uleb();
    case FORM.block1:
      return data.bytes(data.u8());
    case FORM.block2:
      return data.bytes(data.u16());
    case FORM.block4:
      return data.bytes(data.u32());
    case FORM.block:
    case FORM.expression:
      return data.bytes(data.uleb());
    default:
      return damaged();
  }
}
