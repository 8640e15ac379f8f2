format: jb-book
root: book/index
parts:
  - caption: The papers
    chapters:
      - file: book/gateways
        sections:
          - file: notebooks/gateways/derive
          - file: notebooks/gateways/replicate
          - file: notebooks/gateways/extend
          - file: notebooks/gateways/plan
  - caption: Reference
    chapters:
      - file: book/references
