global using Real = System.Double;
