"""An answer as a Gantt chart with loads: in HTML, in SVG and in the terminal."""
