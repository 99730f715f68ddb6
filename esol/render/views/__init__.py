"""The views of a plan in the report and in a notebook: grids, Gantt charts, routes and costs."""
