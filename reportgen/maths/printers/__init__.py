"""Trees and boxes as text. `layout` turns a tree into boxes, and the others write one notation each."""
