// Line records as they wait for the structure around them to be parsed. Nearly all are packed, and allocate nothing.

/** The wanted attributes of one record, in the order asked for. One that is a few digits comes as a number. */
export type LineRecord = (number | string | undefined)[];

/** A record that was read in full, and the fields in which its likes differ from it. */
export interface Form {
  record: LineRecord;
  fields: readonly number[];
}

/** Records in a row, between two of the cells. Each is the index of its form, then a number for each of that form's fields. */
export interface LineRun {
  forms: readonly Form[];
  cells: Int32Array;
  start: number;
  end: number;
}

export type LineList = (LineRecord | LineRun)[];

/** Lends each record to `visit`, which must copy one to keep it. */
export function eachRecord(list: LineList, visit: (record: Readonly<LineRecord>) => void): void {
  for (const item of list) {
    if (Array.isArray(item)) visit(item);
    else unpack(item, visit);
  }
}

function unpack({ forms, cells, start, end }: LineRun, visit: (record: LineRecord) => void): void {
  for (let at = start; at < end; ) {
    const { record, fields } = forms[cells[at++] as number] as Form;
    for (let index = 0; index < fields.length; index++) record[fields[index] as number] = cells[at++];
    visit(record);
  }
}
