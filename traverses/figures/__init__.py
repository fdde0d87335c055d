"""Result -> Plotly figure, as plain data: building Plotly's own objects takes longer than the rest of a page."""
