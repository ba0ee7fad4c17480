$schema: https://json-schema.org/draft/2020-12/schema
title: config
description: A study. Paths are relative to the folder in which Snakemake runs.
type: object
additionalProperties: false
properties:
  datasets:
    description: The datasets, by name.
    type: object
    additionalProperties:
      anyOf:
        - $ref: dataset.schema.yaml
        - {$ref: "#/$defs/origin", anyOf: [required: [glob], required: [samples], required: [simulate]]}
  models:
    description: The models, by name.
    type: object
    additionalProperties:
      anyOf:
        - $ref: model.schema.yaml
        - type: "null"
  analyses:
    description: For each dataset, the models to fit to it, or `auto` to have one chosen.
    type: object
    additionalProperties:
      type: [array, string]
      items: {type: string}
      uniqueItems: true
  sampling:
    description: How the parameters are sampled.
    $ref: sampling.schema.yaml
  outputs:
    description: What is computed from each fit.
    $ref: outputs.schema.yaml
  offline:
    description: Download nothing.
    type: boolean
    default: false
  paper:
    description: Draw the paper's figures and set its numbers beside ours. It takes the analyses `two_types` and `three_types` of `dolphins`, and `reporters` of `addhealth`, to be the paper's.
    type: boolean
    default: false
  custom_rules:
    description: Files of your own rules, which are included after the workflow's.
    type: array
    items: {type: string}
    default: []
  custom_targets:
    description: Further files that a plain run makes. `{dataset}` and `{model}` stand for each analysis.
    type: array
    items: {type: string}
    default: []
  custom:
    description: Settings for your own rules. The workflow does not look at them.
    type: object
$defs:
  origin:
    description: In place of `path` or `url`, a dataset can have one of these.
    type: object
    properties:
      glob:
        description: A pattern such as `data/sites/*.csv`. Each matching file is a dataset, read with the entry's other keys.
        type: string
      samples:
        description: A sample sheet (CSV or TSV) with a row for each dataset. Its column `dataset` holds the name, and its other columns are dataset keys.
        type: string
      simulate:
        description: A friendship survey simulated from known parameters.
        type: object
        additionalProperties: false
        properties:
          nodes:
            description: The number of students.
            type: integer
            minimum: 10
            maximum: 5000000
            default: 521
          nominations:
            description: The expected number of nominations. By default 4.49 a student, which is 2340 for 521.
            type: integer
            minimum: 1
            maximum: 50000000
          alpha:
            description: The mean probability that a student names a true friend.
            type: number
            exclusiveMinimum: 0.5
            exclusiveMaximum: 1
            default: 0.76
          precision:
            description: The expected share of nominations that are true.
            type: number
            exclusiveMinimum: 0
            exclusiveMaximum: 1
            default: 0.42
          seed:
            description: The seed of the simulation.
            type: integer
            minimum: 0
            default: 1
