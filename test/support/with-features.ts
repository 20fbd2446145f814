// This import has a file of its own, because a file that resets modules gets a copy of the source that other tests do not use.
import '../../src/features';
