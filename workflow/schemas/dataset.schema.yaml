$schema: https://json-schema.org/draft/2020-12/schema
title: dataset
description: A file of measurements, and how to read it. docs/formats.md has an example of each format.
type: object
additionalProperties: false
properties:
  path:
    description: The file to read.
    type: string
  url:
    description: Where to download the file, if it is neither in data/raw/ nor under the folder LIKELYNET_DATA. Needs `sha256`.
    type: string
  sha256:
    description: The file's SHA-256 checksum, verified wherever the file was found.
    type: string
    pattern: "^[0-9a-fA-F]{64}$"
  file_name:
    description: With a `url`, the name under which the file is looked for and kept. By default the last part of the `url`.
    type: string
  optional:
    description: If the file cannot be had, leave its analyses out and run the rest.
    type: boolean
    default: false
  format:
    description: How the file is laid out. `auto` refuses to guess between two readings.
    enum: [auto, edgelist, matrix, roster, groups, sightings, incidence, contacts, ucinet, graph]
    default: auto
  encoding:
    description: The text encoding, such as `cp1250`. UTF-8 and UTF-16 are recognised without it.
    type: string
  delimiter:
    description: What separates a table's cells. One character, `tab` or `space`. Detected if not given.
    type: string
  decimal:
    description: The decimal mark, which settles a number such as `1,000`. Detected if not given.
    enum: [point, comma]
  date_order:
    description: Which comes first in a date such as `03/04/2024`. Detected where the column's other dates settle it.
    enum: [day_first, month_first]
  header:
    description: Whether a table's first row names its columns.
    enum: [auto, present, absent]
    default: auto
  row_labels:
    description: Whether the first column of a matrix or incidence table names its rows.
    enum: [auto, present, absent]
    default: auto
  skip:
    description: The number of lines to ignore at the top of a table. A plain title is skipped without it.
    type: integer
    minimum: 0
  sheet:
    description: The sheet of a workbook, by name or by number from 1.
    type: [string, integer]
  matrix:
    description: The part of a file that holds several, by name or by number from 1. It is an R object, a file in a .zip, a UCINET matrix, or a Pajek network or relation. With `occasion` or `period` set to matrix it names several, as in `s50*`.
    type: [string, integer]
  margins:
    description: The rows and columns of a matrix that are not nodes, such as totals, by label. `none` says that all are nodes. Detected if not given.
    type: array
    items: {type: [string, integer]}
  source:
    description: The column of the first node of a pair, or of a roster's respondent. A column is given by name or by number from 1, and `house+member` joins two.
    type: [string, integer]
  target:
    description: The column of the second node of a pair.
    type: [string, integer]
  count:
    description: The column, or a graph's edge attribute, that holds the counts. `none` counts each row once.
    type: [string, integer]
  measure:
    description: What the `count` holds. Whole counts, a `duration`, or a `proportion` of the effort. Detected from the column's name.
    enum: [count, duration, proportion]
  trials:
    description: How often each pair was examined. A column, a second matrix, or one number for all pairs.
    type: [string, integer]
  exposure:
    description: For how long each pair was watched. A column, a second matrix, a node attribute, or one number for all pairs.
    type: [string, integer, number]
  unlisted:
    description: What a pair with no row, or a blank cell of a matrix, is. `auto` means unobserved if there is a column of trials or exposure, or if the matrix has its zeros written out, and otherwise a zero.
    enum: [auto, zero, unobserved]
    default: auto
  missing:
    description: Codes, such as `-99`, that stand for a count that was not measured. NA in its usual spellings needs no entry.
    type: array
    items: {type: [string, number]}
  nobody:
    description: Codes, such as `0` or `9999`, that stand for no one where a label is expected.
    type: array
    items: {type: [string, number]}
  separator:
    description: What separates several labels in one cell. A character, `space`, or `none`. Detected where the parts are labels.
    type: string
  where:
    description: "Keep only the rows with these values, such as `year: 2010`. A value can be a range (2010..2012), a bound (>=2010) or an exclusion (!=2011). A column can have several, in a list or by repeating the option."
    type: object
    additionalProperties:
      type: [string, number, boolean, array]
      items: {type: [string, number, boolean]}
  reporter:
    description: The column that says who reported each row.
    type: [string, integer]
  asked:
    description: Who was asked about a pair. Its two `ends`, `everyone`, or only the reporters `listed` with it. `everyone` takes each matrix of a UCINET file as one node's report.
    enum: [ends, everyone, listed]
  members:
    description: The columns that hold a roster's nominees or a group's members. `*` matches anything, as in `friend*`.
    type: array
    items: {type: [string, integer]}
  group_id:
    description: The columns that together identify a group in `sightings`, or that describe a row of `groups` or `incidence`.
    type: array
    items: {type: [string, integer]}
  individual:
    description: The column of `sightings` that says who was seen.
    type: [string, integer]
  time:
    description: The column of `contacts` that holds the time, as a number or a date and time.
    type: [string, integer]
  window:
    description: Cut `contacts` into windows of this length, in the time column's units or in seconds for dates. Each window with any contact is a trial.
    type: number
    exclusiveMinimum: 0
  occasion:
    description: The columns that say when or where each row was recorded, such as the date. By default a column of dates. `matrix` adds up the matrices of a file, each as an occasion.
    type: array
    items: {type: [string, integer]}
  period:
    description: Periods or layers to compare. A column; `year`, `month`, `week` or `day`; the dates or times at which a new one starts; `matrix`, for the matrices of the file; or further files of the same layout.
    type: array
    items: {type: [string, number]}
  presence:
    description: Take a pair's effort from the days on which both were `seen`, from the overlap of the `span` between first and last sightings, or from the time for which the actor was the `focal`. `equal` says that all were always present.
    enum: [equal, seen, span, focal]
  bipartite:
    description: Rows and columns, or sources and targets, are different kinds of node.
    type: boolean
    default: false
  transpose:
    description: Swap the rows and columns of a matrix or incidence table, or the sources and targets of a list.
    type: boolean
    default: false
  binarize:
    description: Take any count above zero as 1.
    type: boolean
    default: false
  combine:
    description: For a model of symmetric counts, join the two directions of a pair by their `sum` or their `max`, or keep `both` as separate measurements.
    enum: [sum, max, both]
  drop_isolates:
    description: Leave out the nodes that have no count above zero.
    type: boolean
    default: false
  nodes:
    description: A table with a row for each node, which adds isolates and attributes. A path, another part of the same file, or a `url` with its `sha256`.
    type: [string, object]
    additionalProperties: false
    required: [url, sha256]
    properties:
      url: {type: string}
      sha256: {type: string, pattern: "^[0-9a-fA-F]{64}$"}
  node_id:
    description: The column of the `nodes` table that holds the labels. Detected if not given.
    type: [string, integer]
  nodes_sheet:
    description: The sheet or R object that holds the `nodes` table. Without `nodes`, it is in the main file.
    type: [string, integer]
  unknown:
    description: Codes, such as `0`, that stand for an unknown node attribute.
    type: array
    items: {type: [string, number]}
  respondents:
    description: Who answered. `all`, the `nominators` (those who named someone), or a yes/no column of the `nodes` table. By default, those with a row in a roster or in the `reporter` column, and otherwise all.
    type: string
  cap:
    description: The most names that a respondent could give. 0 says that there was no limit.
    type: integer
    minimum: 0
  cap_by:
    description: A node attribute, such as sex, for each value of which a respondent could give `cap` names.
    type: string
  within:
    description: A node attribute, such as the enclosure, or a column of a roster. Pairs that differ in it are impossible.
    type: string
  lifespan:
    description: Two node attributes, the first and the last time present. Pairs that were never present together are impossible.
    type: array
    items: {type: string}
    minItems: 2
    maxItems: 2
  impossible:
    description: A table whose rows are pairs that cannot have a tie, or a matrix with 1 for those.
    type: string
  pair_columns:
    description: Columns of numbers that describe a pair, such as kinship. They are in the edge list or in `pair_table`, or are other matrices of the file.
    type: array
    items: {type: string}
  pair_table:
    description: A table with a row for each pair, which holds the `pair_columns`.
    type: string
  pair_default:
    description: The value of the `pair_columns` for a pair with no row. Without it, every pair needs a row.
    type: number
