"""Results for people: the terminal, pictures, the HTML report and drafts."""
