import type { ReactNode } from 'react';
import type { Query } from '../live/use-query';
import { useAddress } from '../navigation/address';
import { TextFilter } from '../ui/filters';
import { PAGE_SIZE, Pager, usePage } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { Table, type TableProps } from '../ui/table';

interface ListPageProps<Row> extends Pick<TableProps<Row>, 'label' | 'columns' | 'keyOf' | 'empty'> {
  readonly query: Query<readonly Row[]>;
  /** What the search looks through. By default the key. */
  readonly textOf?: (row: Row) => string;
  readonly tools?: ReactNode;
}

/** A list that is short enough to fetch whole, searched and paged here. */
export function ListPage<Row>({ query, tools, textOf, empty, ...table }: ListPageProps<Row>) {
  const search = useAddress().params.search?.trim().toUpperCase() ?? '';
  const page = usePage();
  const rows = query.data ?? [];
  const found = rows.filter((row) => (textOf ?? table.keyOf)(row).toUpperCase().includes(search));
  return (
    <Panel
      title={table.label}
      tools={tools}
      filters={rows.length > 0 && <TextFilter param="search" label="Search" />}
      footer={<Pager page={page} ahead={found.length - page.offset} total={found.length} />}
    >
      <Loaded query={query}>
        {() => (
          <Table
            {...table}
            rows={found.slice(page.offset, page.offset + PAGE_SIZE)}
            empty={rows.length > 0 ? <Empty title="Nothing matches" /> : empty}
          />
        )}
      </Loaded>
    </Panel>
  );
}
