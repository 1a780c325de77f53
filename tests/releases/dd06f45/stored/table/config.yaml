sequences: ../all.fa
evidence: {table: ../scores.tsv}
figures: false
