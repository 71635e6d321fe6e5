"""What supervisors read: status, the reasons and the weekly summary, for the chat and terminal."""
