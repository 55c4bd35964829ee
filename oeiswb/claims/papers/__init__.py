"""Checking a paper from its source.

| Step                                            | Modules                       |
|-------------------------------------------------|-------------------------------|
| Turn the files into plain text with marks       | `document`, `macros`, `latex` |
|                                                 | `markdown`, `plain`           |
| Find the printed terms and the citations nearby | `lists`, `tables`, `wording`  |
| Lay printed terms on an entry's                 | `alignment`                   |
| Decide which entry is meant, and judge          | `pairing`, `report`           |
"""
