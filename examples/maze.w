\def\title{MAZE}
@s Cell int

@* A maze. A maze is {\it perfect\/} if there is exactly one way from any cell to any
other. This program draws one, from a seed that is given on the command line:
$$\vbox{\halign{\tt#\hfil\cr
+--+--+--+\cr
\char'174\ \ \ \ \ \char'174\ \ \char'174\cr
+\ \ +--+\ \ +\cr
\char'174\ \ \ \ \ \ \ \ \char'174\cr
+--+--+--+\cr}}$$
We start with every wall standing, and visit the walls in random order. A wall is
knocked down if the cells on its two sides are not yet connected. That is
Kruskal's method for a spanning tree, with random lengths.
@^Kruskal, Joseph Bernard@>

@d rows 6
@d columns 12
@d cells (rows*columns)

@c
#include <stdio.h>
#include <stdlib.h>
#include "maze.h"
@h
@<Global variables@>@;
@<Subroutines@>@;
int main(int argc, char *argv[])
{
  unsigned long seed=argc>1? strtoul(argv[1],NULL,10): 1;
  int count=0; /* the number of walls listed */
  @<List the inner walls@>;
  @<Knock down walls in random order@>;
  @<Draw the maze@>;
  return 0;
}

@ A cell owns the walls to its east and south. The type goes into a header, so
that another program could solve what this one makes.

@(maze.h@>=
typedef enum {@!east,@!south} Side;
typedef struct cell {
  struct cell *leader; /* leads towards the cell that stands for its region */
  int is_open[2]; /* one for each |Side| */
} Cell;

@ @<Global...@>=
Cell grid[cells];
int walls[2*cells]; /* wall |2*k+s| is on side |s| of cell |k| */

@*1 Regions. Two cells are connected if their chains of leaders end at the same cell.
Each search also halves the chain that it follows, so the chains stay short.
@^union and find@>

@<Subroutines@>=
Cell *region(Cell *p)
{
  while (p->leader!=NULL) {
    if (p->leader->leader) p->leader=p->leader->leader;
    p=p->leader;
  }
  return p;
}

@ The outer walls are never candidates.

@<List the inner walls@>=
for (int k=0;k<cells;k++) {
  if (k%columns<columns-1) walls[count++]=2*k+east;
  if (k+columns<cells) walls[count++]=2*k+south;
}

@ We bring our own random numbers, so that a seed means the same maze on every
machine. The wall that is drawn gives its place to the last of those that
|@<List...@>| left.

@d next_random() (seed=(seed*1103515245+12345)&0x7fffffff,seed>>8)

@<Knock...@>=
while (count>0) {
  int j=next_random()%count, k=walls[j]/2, side=walls[j]%2;
  Cell *p=region(&grid[k]), *q=region(&grid[side==east? k+1: k+columns]);
  if (p!=q) p->leader=q, grid[k].is_open[side]=1;
  walls[j]=walls[--count];
}

@* Drawing. Each row of cells takes two lines of text, one for its eastern walls and
one for its southern.

@<Draw...@>=
for (int k=0;k<columns;k++) printf("+--");
puts("+");
for (Cell *row=grid;row<grid+cells;row+=columns) {
  putchar('|');
  for (int k=0;k<columns;k++) printf(row[k].is_open[east]? "   ": "  |");
  printf("\n+");
  for (int k=0;k<columns;k++) printf(row[k].is_open[south]? "  +": "--+");
  putchar('\n');
}

@* Index.
