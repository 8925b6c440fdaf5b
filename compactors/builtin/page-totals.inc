{$define PIECES := NMC + NCUT}
{$define HEADCUTS := NCUT}
{$define TAILCUTS := NCUT}
{$define WORDS := NMC*SIZEC}
{$define FIELDS := NMC*NPC}
