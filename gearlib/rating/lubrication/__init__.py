"""What the oil decides for a cylindrical pair: scuffing, micropitting and the loss in the mesh."""
