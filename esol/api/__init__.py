"""The classes behind the names that `esol` exports."""
