"""The monthly cycle: today's tasks, sending and receiving, and starting the next period."""
