"""Tests of the xeval command as a whole process. The variable XEVAL says where it is."""
