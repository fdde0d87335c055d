"""The pages. A view checks access, calls the workflow, and renders or redirects."""
