import {
  pageWindow,
  type Attachment,
  type DoraApi,
  type DoraReport,
  type DoraRows,
  type Input,
  type Output,
  type ListQuery,
  type WindowQuery,
} from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { readCsvPart } from './csv';
import { changeListing, deploymentListing, incidentListing, readRows, waitingListing, type Listing } from './listings';
import { ResultsReader } from './reader';
import { readReport } from './report';
import { windowOf } from './window';

@Controller()
export class ReportController {
  constructor(private readonly reader: ResultsReader) {}

  @MessagePattern('getReport')
  async getReport(query: Input<DoraApi['getReport']>): Promise<DoraReport> {
    const now = new Date();
    const project = await this.reader.identify(query.name);
    const [current, syncFailure] = await Promise.all([this.reader.current(project), this.reader.syncFailure(project)]);
    const report = await this.reader.read(project, (snapshot) =>
      readReport({ ...snapshot, current }, windowOf(query, now), query, now),
    );
    return syncFailure ? { ...report, syncFailure } : report;
  }

  @MessagePattern('listDeployments')
  listDeployments(query: Input<DoraApi['listDeployments']>): Promise<Output<DoraApi['listDeployments']>> {
    return this.list(deploymentListing(query), query);
  }

  @MessagePattern('listChanges')
  listChanges(query: Input<DoraApi['listChanges']>): Promise<Output<DoraApi['listChanges']>> {
    return this.list(changeListing(query), query);
  }

  @MessagePattern('listIncidents')
  listIncidents(query: Input<DoraApi['listIncidents']>): Promise<Output<DoraApi['listIncidents']>> {
    return this.list(incidentListing(query), query);
  }

  @MessagePattern('listWaiting')
  listWaiting(query: Input<DoraApi['listWaiting']>): Promise<Output<DoraApi['listWaiting']>> {
    return this.list(waitingListing(query), { ...query, tz: 'UTC' });
  }

  private async list<Item extends object>(
    listing: Listing<Item>,
    query: ListQuery & WindowQuery,
  ): Promise<DoraRows<Item> | Attachment> {
    return this.reader.read<DoraRows<Item> | Attachment>(await this.reader.identify(query.name), (snapshot) =>
      query.format === 'csv'
        ? readCsvPart(snapshot, listing, query)
        : readRows(snapshot, listing, windowOf(query, new Date()), pageWindow(query)),
    );
  }
}
