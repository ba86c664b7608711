// All flight arithmetic is written against this one alias.
global using Real = System.Single;
