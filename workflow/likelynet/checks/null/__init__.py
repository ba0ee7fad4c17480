"""Is there a network at all, or only nodes that are more and less gregarious?"""
