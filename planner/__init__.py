"""Order plans for hospitals and medical stores."""
