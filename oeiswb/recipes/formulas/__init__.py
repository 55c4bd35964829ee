"""Recipes as a mathematician writes them: the templates of their steps, joined."""
